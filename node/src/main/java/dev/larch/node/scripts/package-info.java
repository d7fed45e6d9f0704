/** A node's compiled and stored scripts. */
package dev.larch.node.scripts;
