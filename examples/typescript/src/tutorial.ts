/** The loop of docs/tutorial.md. */
import { readFileSync } from "node:fs";
import { answer, asCsv, flexsum, type Schemas } from "./flexsum.js";

const path = { fleet: "elm-street" };

function example(file: string): string {
  return readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");
}

async function planAndSend(horizon: Schemas["Horizon"], omitIdle: boolean): Promise<void> {
  const plan = await answer(
    flexsum.POST("/api/v1/fleets/{fleet}/optimize", {
      params: { path },
      body: {
        horizon,
        objective: { type: "cost", pricePerKwh: { name: "spot", offset: 0.15 }, exportPricePerKwh: 0 },
        limits: [{ maxImportKw: 15 }],
        baseline: true,
        setpoints: true,
        omitIdle,
      } satisfies Schemas["OptimizeRequest"],
    }),
  );
  console.log(`${horizon.start}: ${plan.status}, ${plan.value.toFixed(2)} against ${plan.baseline?.value.toFixed(2)}`);

  const { profiles } = await answer(
    flexsum.POST("/api/v1/fleets/{fleet}/ocpp", { params: { path, query: { version: "1.6" } }, body: plan }),
  );
  for (const { id, request } of profiles) {
    const periods = request.csChargingProfiles?.chargingSchedule.chargingSchedulePeriod ?? [];
    console.log(`  ${id}:`, periods.map(({ startPeriod, limit }) => `${limit} W from ${startPeriod} s`).join(", "));
  }
}

const homes: Schemas["DeviceBatch"] = JSON.parse(example("homes.json"));
await answer(flexsum.POST("/api/v1/fleets/{fleet}/devices", { params: { path }, body: homes }));
await answer(
  flexsum.POST("/api/v1/fleets/{fleet}/devices", {
    params: { path, query: { zone: "Europe/Berlin", more: { "set.type": "ev" } } },
    body: example("sessions.csv"),
    ...asCsv,
  }),
);
await answer(
  flexsum.PUT("/api/v1/fleets/{fleet}/series/{name}", {
    params: { path: { ...path, name: "spot" } },
    body: example("prices.csv"),
    ...asCsv,
  }),
);

await planAndSend({ start: "2026-12-21T22:00:00+01:00", step: "PT1H", steps: 8 }, true);

const { skipped } = await answer(
  flexsum.PATCH("/api/v1/fleets/{fleet}/devices", {
    params: { path, query: { onError: "skip" } },
    body: {
      devices: [
        { id: "battery-3", soc: 0.45 },
        { id: "car-2", deliveredKwh: 0.5, departure: "2026-12-22T02:00:00+01:00" },
        { id: "car-3", departure: "2026-12-21T22:10:00+01:00" },
        { id: "car-9", deliveredKwh: 1.2 },
      ],
    },
  }),
);
console.log("skipped:", skipped);

const now = "2026-12-21T22:15:00+01:00";
await planAndSend({ start: now, firstStep: "PT45M", step: "PT1H", steps: 8 }, false);

const { devices } = await answer(
  flexsum.GET("/api/v1/fleets/{fleet}/devices", { params: { path, query: { type: "ev" } } }),
);
for (const car of devices) {
  if (car.type === "ev" && Date.parse(car.departure) <= Date.parse(now)) {
    await answer(flexsum.DELETE("/api/v1/fleets/{fleet}/devices/{id}", { params: { path: { ...path, id: car.id } } }));
    console.log("removed", car.id);
  }
}
