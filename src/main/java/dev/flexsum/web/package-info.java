/** What all routes share: problems, the JSON mapper and the OpenAPI document. */
@NullMarked
package dev.flexsum.web;

import org.jspecify.annotations.NullMarked;
