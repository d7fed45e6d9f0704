/** Describes the fields of indices to clients. */
package dev.larch.index.mapping.report;
