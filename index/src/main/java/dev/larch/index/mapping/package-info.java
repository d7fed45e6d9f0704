/** Mappings, their merging, and the parser that turns a document into Lucene fields. */
package dev.larch.index.mapping;
