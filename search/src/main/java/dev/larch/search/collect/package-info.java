/** Lucene collectors, and the short cuts that spare them work. */
package dev.larch.search.collect;
