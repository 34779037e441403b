/** The device types and their fields, from the OpenAPI document, so that a new type needs no change here. */

/**
 * @typedef {{ name: string, meaning: string, required: boolean, fallback?: number, isTime?: boolean }} Field
 * @typedef {Map<string, Field[]>} Catalogue The fields by type, without id, type and tags.
 * @typedef {{ required: string[], properties: Record<string, Property> }} Schema
 * @typedef {{ description?: string, "x-default"?: number, format?: string }} Property
 */

const COMMON = ["id", "type", "tags"];

/** @type {Promise<Catalogue> | undefined} */
let loading;

/** Empty where the operator has switched the document off. */
export function catalogue() {
  loading ??= load().catch(() => {
    loading = undefined;
    return new Map();
  });
  return loading;
}

/** @returns {Promise<Catalogue>} */
async function load() {
  const { schemas } = (await (await fetch("v3/api-docs")).json()).components;
  /** @type {Record<string, string>} */
  const references = schemas.Device.discriminator.mapping;
  return new Map(Object.entries(references).map(([type, ref]) => [type, fieldsOf(schemas[ref.replace(/.*\//, "")])]));
}

/** @param {Schema} schema */
function fieldsOf(schema) {
  return Object.entries(schema.properties)
    .filter(([name]) => !COMMON.includes(name))
    .map(([name, { description = "", "x-default": fallback, format }]) => ({
      name,
      meaning: description,
      required: schema.required.includes(name),
      fallback,
      isTime: format === "date-time",
    }))
    .sort((a, b) => Number(b.required) - Number(a.required));
}
