/** Puts a node's part in its cluster together, whether it is alone or among others. */
package dev.larch.cluster;
