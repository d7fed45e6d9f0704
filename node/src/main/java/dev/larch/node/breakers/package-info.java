/** A node's circuit breakers. */
package dev.larch.node.breakers;
