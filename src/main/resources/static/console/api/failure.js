/** @import { Problem } from "./types.js" */

/** A refusal, by the service or by a form. */
export class Failure extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }

  /** @param {string} detail What is wrong with a form, and what to do about it. */
  static ofInput(detail) {
    return new Failure({ code: "form", detail });
  }
}
