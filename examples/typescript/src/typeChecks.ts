/** What the generated types must refuse and accept. This is compiled and never run. */
import { answer, flexsum, type Schemas } from "./flexsum.js";

const path = { fleet: "street" };
const params = { path };
const battery = { id: "b1", capacityKwh: 10, soc: 0.5, maxChargeKw: 5, maxDischargeKw: 5 };
const objective = { type: "peak" } as const;

// Each mistake follows the same call without it, so that no other fault can stand in for it.
export async function mistakes(): Promise<void> {
  const devices = "/api/v1/fleets/{fleet}/devices";
  await flexsum.POST(devices, { params, body: { devices: [{ ...battery, type: "battery" }] } });
  // @ts-expect-error There is no such type.
  await flexsum.POST(devices, { params, body: { devices: [{ ...battery, type: "batery" }] } });
  // @ts-expect-error A car has other fields.
  await flexsum.POST(devices, { params, body: { devices: [{ ...battery, type: "ev" }] } });

  const series = "/api/v1/fleets/{fleet}/series/{name}";
  const spot = { path: { ...path, name: "spot" } };
  await flexsum.PUT(series, { params: spot, body: { start: "2026-06-01T00:00:00Z", step: "PT15M", values: [1] } });
  // @ts-expect-error A duration is text.
  await flexsum.PUT(series, { params: spot, body: { start: "2026-06-01T00:00:00Z", step: 900, values: [1] } });

  const optimize = "/api/v1/fleets/{fleet}/optimize";
  const plan = await answer(flexsum.POST(optimize, { params, body: { objective } }));
  // @ts-expect-error The objective is required.
  await flexsum.POST(optimize, { params, body: {} });
  // @ts-expect-error The field is `setpoints`.
  await flexsum.POST(optimize, { params, body: { objective, setpoint: true } satisfies Schemas["OptimizeRequest"] });

  plan.status satisfies "optimal" | "feasible";
  // @ts-expect-error That is a status of dispatch.
  plan.status satisfies "delivered";

  const ocpp = { params: { path, query: { version: "2.1" } }, body: plan } as const;
  for (const { request } of (await answer(flexsum.POST("/api/v1/fleets/{fleet}/ocpp", ocpp))).profiles) {
    request.chargingProfile?.transactionId satisfies string | undefined;
    // @ts-expect-error In OCPP 1.6 it is a number.
    request.csChargingProfiles?.transactionId satisfies string | undefined;
  }
}

export async function otherBodiesAndAnswers(): Promise<string> {
  await flexsum.POST("/api/v1/fleets/{fleet}/openadr", { params, body: { programID: "day-ahead", intervals: [] } });
  await flexsum.PATCH("/api/v1/fleets/{fleet}/devices", { params, body: { devices: [{ id: "b1", minSoc: null }] } });
  return answer(
    flexsum.GET("/api/v1/fleets/{fleet}/devices", { params, headers: { Accept: "text/csv" }, parseAs: "text" }),
  );
}
