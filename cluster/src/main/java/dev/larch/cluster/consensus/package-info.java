/** What Larch needs of a consensus library: groups of nodes that elect a leader and keep one log. */
package dev.larch.cluster.consensus;
