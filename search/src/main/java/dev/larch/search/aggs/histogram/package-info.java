/** Histograms of numbers and dates. */
package dev.larch.search.aggs.histogram;
