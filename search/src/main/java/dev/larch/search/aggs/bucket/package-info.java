/** What bucket aggregations share, and those that are not on terms, ranges or histograms. */
package dev.larch.search.aggs.bucket;
