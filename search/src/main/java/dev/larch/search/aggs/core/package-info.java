/** What an aggregation is: its options, its aggregator, and its partial result. */
package dev.larch.search.aggs.core;
