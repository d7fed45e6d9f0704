/** Aggregations that compute numbers or pick hits. */
package dev.larch.search.aggs.metric;
