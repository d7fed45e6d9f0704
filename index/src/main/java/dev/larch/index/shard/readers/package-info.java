/** The views of a shard that searches and real-time reads get, with expiry applied. */
package dev.larch.index.shard.readers;
