/** Aggregations with a bucket for each term. */
package dev.larch.search.aggs.terms;
