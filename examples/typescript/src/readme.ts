/** The three requests of the README. */
import { answer, flexsum } from "./flexsum.js";

const params = { path: { fleet: "street" } };

await answer(
  flexsum.POST("/api/v1/fleets/{fleet}/devices", {
    params,
    body: {
      devices: [
        { id: "b1", type: "battery", capacityKwh: 10, soc: 0.5, maxChargeKw: 5, maxDischargeKw: 5, ratedKva: 5 },
        {
          id: "car",
          type: "ev",
          energyKwh: 20,
          maxChargeKw: 11,
          arrival: "2026-06-01T18:00:00+02:00",
          departure: "2026-06-01T22:00:00+02:00",
        },
      ],
    },
  }),
);

const { data, error } = await flexsum.POST("/api/v1/fleets/{fleet}/optimize", {
  params,
  body: {
    horizon: { start: "2026-06-01T18:00:00+02:00", step: "PT1H", steps: 4 },
    objective: { type: "cost", pricePerKwh: [0.34, 0.31, 0.22, 0.15] },
    limits: [{ maxImportKw: 9 }],
    setpoints: true,
  },
});
if (error) throw new Error(`${error.code}: ${error.detail}`);
console.log(data.status, data.value.toFixed(2), data.kw);

const { envelope } = await answer(
  flexsum.POST("/api/v1/fleets/{fleet}/aggregate", { params, body: { instant: { at: "2026-06-01T19:00:00+02:00" } } }),
);
console.log(envelope);
