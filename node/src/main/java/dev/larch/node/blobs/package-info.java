/** Stores of named blobs, on which repositories are kept. */
package dev.larch.node.blobs;
