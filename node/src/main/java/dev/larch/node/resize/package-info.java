/** Shrinks, splits and clones indices. */
package dev.larch.node.resize;
