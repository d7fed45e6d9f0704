/** Points, shapes and grids, as users write them and as Lucene takes them. */
package dev.larch.index.geo;
