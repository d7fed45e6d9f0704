/** Builds a node from its features. */
package dev.larch.node;
