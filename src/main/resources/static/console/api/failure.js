/** @import { Problem } from "./types.js" */

/** A refusal, by the service or by a form. */
export class Failure extends Error {
  /**
   * @param {Problem} problem
   * @param {HTMLElement[]} [controls] Those that a form asks the user to fill or mend.
   */
  constructor(problem, controls = []) {
    super(problem.detail);
    this.problem = problem;
    this.controls = controls;
  }

  /**
   * @param {string} detail What a form lacks, and what to do about it.
   * @param {...HTMLElement} controls
   */
  static ofInput(detail, ...controls) {
    return new Failure({ code: "form", detail }, controls);
  }
}
