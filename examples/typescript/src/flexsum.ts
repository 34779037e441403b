import createClient from "openapi-fetch";
import type { components, paths } from "./schema.js";

export type Schemas = components["schemas"];

/** The second type argument leaves out the answers in CSV, which come only to those who ask for them. */
export const flexsum = createClient<paths, "application/json" | "application/problem+json">({
  baseUrl: process.env.FLEXSUM_URL ?? "http://127.0.0.1:8080",
  // Sends the members of `more`, such as `set.type`, as parameters of their own.
  querySerializer: { object: { style: "form", explode: true } },
});

/** Options that send a body of text as it is. */
export const asCsv = { headers: { "Content-Type": "text/csv" }, bodySerializer: (body: unknown) => body };

/** The answer of a call that must succeed. */
export async function answer<T>(call: Promise<{ data?: T; error?: Schemas["Problem"]; response: Response }>) {
  const { data, error, response } = await call;
  if (!response.ok) throw new Error(`${response.status} ${error?.code}: ${error?.detail}`);
  return data as T;
}
