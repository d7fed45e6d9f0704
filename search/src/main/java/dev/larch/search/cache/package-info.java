/** What a node's searches keep about segments and views. */
package dev.larch.search.cache;
