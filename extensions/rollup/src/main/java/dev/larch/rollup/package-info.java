/** An example of a plugin, which sums up an index into another. */
package dev.larch.rollup;
