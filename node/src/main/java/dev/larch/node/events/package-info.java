/** Logs the changes of the cluster state that an operator would want to know of. */
package dev.larch.node.events;
