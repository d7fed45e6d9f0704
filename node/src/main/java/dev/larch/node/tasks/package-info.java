/** The work that is running now, on this node and on others. */
package dev.larch.node.tasks;
