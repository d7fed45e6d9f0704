/** Creates, changes and deletes indices. */
package dev.larch.node.indices;
