/** What a fleet can sell: reserve that it holds, and shifts of its profile. */
@NullMarked
package dev.flexsum.market;

import org.jspecify.annotations.NullMarked;
