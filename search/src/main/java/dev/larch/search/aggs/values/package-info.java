/** Reads the values that aggregations work on, in batches. */
package dev.larch.search.aggs.values;
