/** Scoring models. */
package dev.larch.index.mapping.similarity;
