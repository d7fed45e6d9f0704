/** Analyzers, built from tables of Lucene's parts. */
package dev.larch.index.analysis;
