/** The data folder, and the ways of writing to it that survive a power cut. */
package dev.larch.cluster.disk;
