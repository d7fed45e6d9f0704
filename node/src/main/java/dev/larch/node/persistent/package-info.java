/** Tasks that are kept in the cluster state, and so outlive the node that runs them. */
package dev.larch.node.persistent;
