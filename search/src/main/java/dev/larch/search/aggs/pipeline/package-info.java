/** Aggregations that work on the finished results of others. */
package dev.larch.search.aggs.pipeline;
