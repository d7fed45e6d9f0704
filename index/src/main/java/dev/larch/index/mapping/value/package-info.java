/** The per-document values of fields, for sorting, aggregating and scripts. */
package dev.larch.index.mapping.value;
