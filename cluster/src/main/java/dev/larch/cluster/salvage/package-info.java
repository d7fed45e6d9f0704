/** What a data folder holds when its files are read without a node: its damage, and indices that nothing claims. */
package dev.larch.cluster.salvage;
