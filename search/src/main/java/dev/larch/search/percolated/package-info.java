/** The highlights of hits that are stored queries. */
package dev.larch.search.percolated;
