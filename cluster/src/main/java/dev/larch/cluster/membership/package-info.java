/** Finding other nodes, founding and joining a cluster, and following its master. */
package dev.larch.cluster.membership;
