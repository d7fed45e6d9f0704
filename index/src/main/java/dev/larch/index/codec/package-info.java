/** Lucene's codec with Larch's encoding of stored fields. */
package dev.larch.index.codec;
