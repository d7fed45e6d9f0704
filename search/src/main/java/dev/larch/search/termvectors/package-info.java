/** Reports the terms of a document. */
package dev.larch.search.termvectors;
