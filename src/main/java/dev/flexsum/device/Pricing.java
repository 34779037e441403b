package dev.flexsum.device;

/** What a query makes of the owners' prices. */
public enum Pricing {
    /** They are ignored, and every need must be met. */
    NONE,
    /** They count, but every need must be met. */
    FIRM_NEEDS,
    /** They count, and a need that has a price may be missed at that price. */
    SOFT_NEEDS
}
