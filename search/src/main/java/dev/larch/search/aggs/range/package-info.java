/** Aggregations with a bucket for each range. */
package dev.larch.search.aggs.range;
