/** The way in for reindex, update by query and delete by query. */
package dev.larch.node.jobs;
