/** The composite aggregation. */
package dev.larch.search.aggs.composite;
