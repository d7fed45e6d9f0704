/** Which shard a document belongs to. */
package dev.larch.node.documents.routing;
