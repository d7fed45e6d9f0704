/** What a shard is given: its name, schema and settings. */
package dev.larch.index.shard.definition;
