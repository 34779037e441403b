/** The routes that take and give files and the documents of other standards. */
@NullMarked
package dev.flexsum.web.formats;

import org.jspecify.annotations.NullMarked;
