/** The plan of a migration: how a mapping and its documents are rewritten. */
package dev.larch.index.migration;
