/** The parts of the API's documents that the console reads and writes. */

/**
 * @typedef {{ fleet: string, version: number, devices: number }} Fleet
 * @typedef {{ id: string, type: string, tags?: Record<string, string>, [field: string]: unknown }} Device
 * @typedef {{ devices: Device[], next?: string }} DevicePage
 * @typedef {{ start: string, step: string, values: number[] }} Stepped
 * @typedef {number | Stepped} Series
 * @typedef {{ name: string, scale?: number, offset?: number }} Named
 * @typedef {{ start: string, step: string, steps: number }} Horizon
 * @typedef {{ series: (Partial<Horizon> & { name: string })[] }} SeriesList
 * @typedef {{ types?: string[], tags?: Record<string, string>, ids?: string[] }} Select
 * @typedef {{ pointer?: string, line?: number, column?: string, detail: string }} Fault
 * @typedef {{ code: string, detail: string, status?: number, errors?: Fault[], requestId?: string, file?: Outline }} Problem
 * @typedef {{ iteration: number, seconds: number, value?: number, bound?: number }} Progress
 */

/**
 * @typedef {object} Objective
 * @property {string} type
 * @property {Series} [pricePerKwh]
 * @property {Series} [exportPricePerKwh]
 * @property {number} [demandChargePerKw]
 * @property {Series} [targetKw]
 */

/**
 * @typedef {{ select?: Select, maxImportKw?: Series, maxExportKw?: Series, baseLoadKw?: Series }} Limit
 * @typedef {{ minVoltagePu: number, maxVoltagePu: number, maxLoading: number, reactive?: boolean }} NetworkLimits
 * @typedef {{ objective: Objective, baseLoadKw?: Series, limits?: Limit[], network?: NetworkLimits }} Goal
 */

/**
 * @typedef {{ device?: string, code: string, detail: string }} Warning
 * @typedef {{ devices: number, activeDevices: number, fleetVersion: number, warnings: Warning[], warningCount: number }} AnswerHeader
 * @typedef {{ lower: number[], upper: number[], stage?: number }} Box
 * @typedef {{ minKw: number[], maxKw: number[], minKwh: number[], maxKwh: number[] }} Envelope
 * @typedef {{ id: string, kw: number[], kvar: number[], meterKw?: number[], bill?: number }} Setpoint
 * @typedef {{ id: string, kw: number[], stateField?: string, state?: number[] }} Trace
 * @typedef {{ limit: number, side: string, steps: number[], totalValuePerKw: number }} BindingLimit
 */

/**
 * @typedef {object} SetParts What aggregate or decompose says about a set.
 * @property {Box[]} [boxes]
 * @property {{ vertices: number[][] }[]} [polytopes]
 * @property {{ ratio: number }} [coverage]
 * @property {number[]} [coverageByStage]
 */

/**
 * @typedef {object} ScheduleParts
 * @property {string} status
 * @property {number} value
 * @property {number} [bound]
 * @property {number[]} kw
 * @property {Record<string, number[]>} kwByType
 * @property {{ kw: number[], value: number, keepsLimits: boolean }} baseline
 * @property {{ bills: number, devices: number }} [costs]
 * @property {Setpoint[]} [setpoints]
 * @property {BindingLimit[]} [bindingLimits]
 * @property {Trace[]} [traces]
 */

/**
 * @typedef {object} DispatchParts
 * @property {string} status
 * @property {number[]} kw
 * @property {number[]} kvar
 * @property {number} deviationKw
 * @property {{ a: number[], b: number }} [cut]
 * @property {Record<string, number[]>} kwByType
 * @property {Setpoint[]} setpoints
 */

/**
 * @typedef {object} ReserveParts
 * @property {string} status
 * @property {number} value
 * @property {number} [bound]
 * @property {number} revenue
 * @property {number} valueWithoutReserve
 * @property {number[]} kw
 * @property {{ start: string, end: string, upKw: number, downKw: number }[]} blocks
 */

/**
 * @typedef {object} OfferParts
 * @property {string} status
 * @property {number[]} baselineKw
 * @property {{ kw: number, cost: number, profileKw: number[], softNeeds?: boolean }[]} points
 */

/**
 * @typedef {object} Topology
 * @property {{ name: string, x?: number, y?: number }[]} buses
 * @property {{ bus: string }[]} sources
 * @property {{ id: string, buses: string[] }[]} branches
 */

/**
 * @typedef {{ buses: number, lines: number, transformers: number, notes: string[], topology: Topology }} Network
 * @typedef {{ bus: string, phase: string, volts: number[], voltagePu: number[] }} FlowNode
 * @typedef {{ nodes: FlowNode[], branches: { id: string, loading: number[] }[], lossKw: number[] }} FlowParts
 * @typedef {{ id: string, maxImportKw: number[], maxExportKw: number[] }} SiteEnvelope
 */

/**
 * @typedef {AnswerHeader & SetParts} SetAnswer
 * @typedef {AnswerHeader & { envelope: Envelope }} EnvelopeAnswer
 * @typedef {AnswerHeader & ScheduleParts} ScheduleAnswer
 * @typedef {AnswerHeader & DispatchParts} DispatchAnswer
 * @typedef {AnswerHeader & ReserveParts} ReserveAnswer
 * @typedef {AnswerHeader & OfferParts} OfferAnswer
 * @typedef {AnswerHeader & FlowParts} FlowAnswer
 * @typedef {AnswerHeader & { envelopes: SiteEnvelope[] }} EnvelopesAnswer
 */

/**
 * @typedef {{ headers: string[], columns: Record<string, string[]>, sample: { cells: string[] }[] }} Outline
 * @typedef {{ file: Outline, ignoredColumns: string[], notes: string[], skipped?: Fault[] }} FileReport
 * @typedef {FileReport & { fleet: string, created: number, updated: number }} Imported
 */

export {};
