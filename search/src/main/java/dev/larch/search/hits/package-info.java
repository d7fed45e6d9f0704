/** Hits, and the parts of a request that say what they show. */
package dev.larch.search.hits;
