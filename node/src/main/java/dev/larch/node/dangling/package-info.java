/** Index folders that the cluster state does not claim. */
package dev.larch.node.dangling;
