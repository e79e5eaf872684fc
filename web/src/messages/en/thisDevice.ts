export const thisDevice = {
  thisDevice: {
    code: "Device {{code}}",
    erased:
      "An administrator has revoked this device. Its PINs, drafts and stored lists are erased. Anything unsent waits until its author signs in here with the password.",
  },
  problem: {
    "device-revoked": "This device was revoked. Sign in again with your password.",
  },
};
