/** The records that queries answer with, as they appear in JSON. */
@NullMarked
package dev.flexsum.query.answer;

import org.jspecify.annotations.NullMarked;
