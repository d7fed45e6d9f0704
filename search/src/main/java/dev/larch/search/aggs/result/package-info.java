/** The finished results of aggregations, and how they print. */
package dev.larch.search.aggs.result;
