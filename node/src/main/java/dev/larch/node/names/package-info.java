/** Resolves names, aliases and wildcards to indices. No other package does. */
package dev.larch.node.names;
