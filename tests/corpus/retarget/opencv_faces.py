"""Prints the faces that OpenCV finds: for each photo, one line of x, y, width and height, face after face."""

import sys

import cv2

cv2.setNumThreads(1)
model, least_score, *photos = sys.argv[1:]
for path in photos:
    photo = cv2.imread(path)
    detector = cv2.FaceDetectorYN.create(model, "", photo.shape[1::-1], float(least_score))
    faces = detector.detect(photo)[1]
    print(*([] if faces is None else faces[:, :4].flat))
