/** Filters and reads the source of a stored document. */
package dev.larch.index.source;
