// Loaded when a page first has something of Level 2.5.
export * from '@edgefax/screen/enhanced';
