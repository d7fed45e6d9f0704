/** Keeps reads away from copies whose node is slow or silent. */
package dev.larch.cluster.reads;
