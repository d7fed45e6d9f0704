/** Finds and reads the documents of a shard by id. */
package dev.larch.index.shard.documents;
