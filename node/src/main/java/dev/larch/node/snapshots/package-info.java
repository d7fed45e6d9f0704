/** Takes, lists, restores and deletes snapshots. */
package dev.larch.node.snapshots;
