/** The one walker over the JSON of searches, with which dialects rewrite them. */
package dev.larch.search.rewrite;
