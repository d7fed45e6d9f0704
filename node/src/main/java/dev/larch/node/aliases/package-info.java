/** Changes aliases. */
package dev.larch.node.aliases;
