/** The layout of snapshots in a store of blobs. */
package dev.larch.node.repository;
