/** Highlighting. */
package dev.larch.search.highlight;
