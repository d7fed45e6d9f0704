/** The way in for reads and writes of documents by id, and the sweeping of expired ones. */
package dev.larch.node.documents;
