/** Reads documents by id. */
package dev.larch.node.documents.read;
