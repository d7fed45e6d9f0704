/** The way into aggregations: the table of types, parsing, and running them on a shard. */
package dev.larch.search.aggs;
